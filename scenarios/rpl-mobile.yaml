# The setting of "Study of Mobility Enhancements for RPL in Convergecast Scenarios": 60 nodes, all
# but the sink moving. For a mix, lower nodes.1.count and add a fixed group:
#   --set nodes.1.count=15 --set 'nodes.2={count: 44}'
version: 1
name: rpl-mobile
duration: 5min
seed: 1
protocol: rpl-rrd-plus # or rpl-storing, co-rpl, me-rpl, rt-rpl
area: { width: 200, height: 200 }
radio: { preset: wang-2017 }
nodes:
  - { role: sink, position: [100, 100] }
  - count: 59
    mobility: { model: random-waypoint, speed: [1, 3], speedEvery: 5s, pause: 5s }
    protocol: { mobile: true } # me-rpl and rt-rpl need to know who moves
traffic:
  upward: { every: 1s, bytes: 30 }
