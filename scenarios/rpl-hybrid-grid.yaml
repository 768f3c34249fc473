# The grid of "A hybrid mode to enhance the downward route performance in routing protocol for low
# power and lossy networks". The root answers every packet of a leaf. For 10 leaves, and to move them:
#   --set nodes.2.count=10 --set traffic.upward.from=18-27
#   --set 'nodes.2.mobility={model: random-waypoint, speed: 1}'
version: 1
name: rpl-hybrid-grid
duration: 3000s
seed: 3 # the root's own leaves take no router's entry, and with seed 1 there are enough of them
protocol: rpl-hybrid # or rpl-storing, rpl-non-storing, merpl, d-rpl, dualmop-rpl
area: { width: 130, height: 130 }
radio: { model: unit-disk, range: 50, interferenceRange: 50, rxSuccess: 1 }
# Parameters stand with the groups, where --protocol leaves them alone. Addresses are long, as on the
# paper's motes, and a routing header leaves out only their prefix.
nodes:
  - role: sink # in range of two routers
    position: [65, 0]
    protocol: { addressing: long, maxElidedOctets: 8 }
  - count: 16
    placement: { layout: grid, columns: 4, spacing: 40, origin: [5, 10] }
    protocol: { addressing: long, maxElidedOctets: 8, maxRoutes: 20 }
  - role: leaf
    count: 35 # placed at random
    protocol: { addressing: long }
traffic:
  upward: { from: 18-52, every: 60s, bytes: 20, start: 60s, stop: 2990s, jitter: 10s, reply: true }
