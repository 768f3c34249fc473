duration: 60s
protocol: { module: gradient.ts, interval: 1s }
area: { width: 120, height: 120 }
radio: { model: unit-disk, range: 50 }
nodes:
  - { role: sink, position: [0, 0] }
  - { count: 9, placement: grid }
traffic:
  upward: { every: 1s, start: 10s }
expect:
  - { metric: upward.deliveryRatio, atLeast: 0.95 }
