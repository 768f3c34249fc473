version: 1
duration: 6s
protocol: one-hop
area: { width: 40, height: 40 }
nodes:
  - { role: sink, position: [20, 20] }
  - { count: 2, mobility: { model: random-waypoint, speed: [1, 3] } }
traffic:
  upward: { every: 1s }
faults:
  - { at: 2s, kill: [2] }
expect:
  - { metric: upward.delivered, atLeast: 1 }
