product:
  - { sku: tea, stock: 8 }
account:
  - { customer: cafe, balance: 11.00 }
orders:
  - { customer: cafe, sku: tea, quantity: 2, total: 9.00, placed_at: "${now}" }
