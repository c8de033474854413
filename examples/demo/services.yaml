Accounts:
  team: Platform
  tier: Gold
  languages: [Go]
  cost: 310

Basket:
  team: Shop
  tier: Gold
  languages: [TypeScript]
  cost: 180
  needs: [Catalog]

Catalog:
  team: Shop
  tier: Gold
  languages: [Java]
  cost: 260

Checkout:
  team: Payments
  tier: Gold
  languages: [Go, Rust]
  cost: 420.5
  needs: [Basket, Ledger]

Fraud:
  team: Payments
  tier: Silver
  languages: [Python]
  cost: 540
  needs: [Ledger]

Gateway:
  team: Platform
  tier: Gold
  languages: [Rust]
  cost: 650
  needs: [Accounts]

Invoices:
  team: Payments
  tier: Silver
  languages: [Java]
  cost: 95
  needs: [Ledger, Mailer]

Ledger:
  team: Payments
  tier: Gold
  languages: [Go]
  cost: 380

Mailer:
  team: Platform
  tier: Silver
  languages: [Python]
  cost: 45

Reviews:
  team: Shop
  tier: Silver
  languages: [TypeScript]
  cost: 70
  needs: [Accounts]

Search:
  team: Shop
  tier: Silver
  languages: [Java]
  cost: 720
  needs: [Catalog]

Storefront:
  team: Shop
  tier: Gold
  languages: [TypeScript]
  cost: 290
  needs: [Gateway, Search]
