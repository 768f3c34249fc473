# scenarios/adup-60.yaml, with 30 of the 59 mobile sensors running node.py.
version: 1
name: mixed
duration: 5min
seed: 1
protocol: adup
area: { width: 200, height: 200 }
radio: { preset: wang-2017 }
nodes:
  - { role: sink, position: [100, 100] }
  - count: 29
    mobility: &walk { model: random-waypoint, speed: [1, 3], speedEvery: 5s, pause: 5s }
  - count: 30
    mobility: *walk
    command: [/usr/bin/python3, node.py]
traffic:
  upward: { every: 1s, bytes: 30 }
  downward: { every: 1s, bytes: 30 }
