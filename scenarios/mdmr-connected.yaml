# mdmr-256 on a quarter of the area, where a sensor has about eleven neighbours and nearly all are connected.
version: 1
name: mdmr-connected
duration: 400s
protocol: mdmr # or diffusion, or ttdd
area: { width: 400, height: 400 }
radio: # as in ns-2: fourth-power loss, and carrier sense to 2.2 times the range of 50 m
  { exponent: 4, reference: -27.04, ccaThreshold: -108.7, noiseFloor: -108.7, shadowing: none }
link: dcf
gps: true # only ttdd is told its position
nodes:
  - { role: sink, count: 6, id: 257, mobility: { model: random-waypoint, speed: 12 } }
  - { count: 256, battery: 100J } # ids 1 to 256, however many sinks there are
traffic: # the paper does not give the number of sources
  upward: { from: 1-4, every: 500ms, bytes: 200, start: 2s }
  downward: { to: 1-4, every: 1s, bytes: 36, start: 4s } # the queries
