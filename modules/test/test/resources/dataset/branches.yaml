branch:
  - id: 1
    city: Tromsø & Bodø
  - ID: 2
    city: Kraków
    budget: 4.50
    tier: Gold
order:
