product:
  - { sku: tea, stock: 10 }
account:
  - { customer: cafe, balance: 20.00 }
orders: []
