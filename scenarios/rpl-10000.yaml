# 10,000 fixed nodes at the density of adup-60, with a sink for each 250. Run it with --mode in-process.
version: 1
name: rpl-10000
duration: 10min
protocol: rpl-non-storing
area: { width: 2582, height: 2582 }
nodes:
  - { role: sink, count: 40, placement: { layout: grid, columns: 8 } }
  - { count: 9960 }
traffic:
  upward: { every: 60s, start: 60s }
