Checkout:
  Tier: Gold
  Cost: 420.5
  Languages: [Go, Rust]
  Launch: "2026-03-01"
Café finder:
  Tier: Silver
  Cost: 0
  Languages: [Python]
  Launch: "2026-11-24"
Ledger:
  Cost: null
