Checkout:
  tier: Gold
  cost: 420.5
  languages: [Go, Rust]
  launch: "2026-03-01"
Café finder:
  tier: Silver
  cost: 0
  languages: [Python]
  launch: "2026-11-24"
Ledger: {}
