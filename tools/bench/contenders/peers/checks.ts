const isText = (value) => typeof value === "string" && value.length >= 1 && value.length <= 32;

export function isOrder(order) {
  if (!isText(order?.customer) || !Array.isArray(order.items) || order.items.length > 10_000) return false;
  for (const item of order.items) {
    if (!isText(item?.sku) || !Number.isInteger(item.quantity) || item.quantity < 1 || item.quantity > 1000)
      return false;
    if (typeof item.price !== "number" || item.price < 0) return false;
  }
  return true;
}

/** NaN for anything but a whole number. */
export function toInteger(text) {
  return /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
}
