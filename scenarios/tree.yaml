# The experiment of "Source Routing for Downward Data Traffic". Its second half is --set link=contikimac.
version: 1
name: tree
duration: 30min
protocol: tree
area: { width: 100, height: 100 }
radio: { model: unit-disk, range: 50, interferenceRange: 100 }
link: csma
nodes:
  - { role: sink, position: [34.5, 22.2] }
  - positions:
      - [10.4, 2.1]
      - [50.4, 81.2]
      - [81.9, 7.4]
      - [2.6, 1.7]
      - [51.4, 10.6]
      - [24.5, 36.6]
      - [90.4, 88.8]
      - [65.7, 70.2]
      - [24.0, 77.8]
traffic: # 531 packets up and 172 or 173 down, as in the report
  upward: { every: 30s, jitter: 15s, start: 30s, phase: zero, bytes: 4 }
  downward: { every: 10s, jitter: 5s, start: 75s, phase: zero, order: round-robin, bytes: 4 }
