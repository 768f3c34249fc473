version: 1
name: scenario-1
duration: 6s
seed: 1
protocol:
  name: one-hop
area:
  width: 40
  height: 40
radio:
  model: log-distance
  exponent: 3
  reference: -43.86
  sensitivity: -95
  noiseFloor: -100
  ccaThreshold: -95
  shadowing:
    sigma: 1
    limit: 2
link:
  type: csma
  minBe: 3
  maxBe: 5
  maxBackoffs: 4
  maxRetries: 3
  queue: 16
  channel: 26
  panId: 43981
nodes:
  - count: 1
    role: sink
    position: [20, 20]
    mobility: static
  - count: 2
    role: router
    placement:
      layout: random
    mobility:
      model: random-waypoint
      speed: [1, 3]
      pause: 0s
traffic:
  upward:
    every: 1s
    bytes: 30
    start: 0s
    stop: end
    arrivals: periodic
    phase: random
    jitter: 0s
    from: sensors
    reply: false
faults:
  - at: 2s
    kill: [2]
expect:
  - metric: upward.delivered
    from: 0s
    to: end
    atLeast: 1
processingDelay: 1ms
packetTimeout: 60s
avoidIsolation: true
gps: false
