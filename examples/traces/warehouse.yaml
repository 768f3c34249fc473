# Fixed nodes from a CSV file, two walkers from BonnMotion and a cart from ns-2.
duration: 2min
protocol: adup
area: { width: 130, height: 60 }
nodes:
  - { id: 1, role: sink, positions: fixed.csv }
  - { ids: 2-4, positions: fixed.csv }
  - mobility: { model: trace, file: walkers.movements }
  - mobility: { model: trace, file: cart.ns2 }
traffic:
  upward: { every: 2s, start: 10s }
