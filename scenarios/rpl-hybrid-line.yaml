# The line of "A hybrid mode to enhance the downward route performance in routing protocol for low
# power and lossy networks": seven routers, each with a leaf that reaches no other. Leaves 9 to 15
# are 2 to 8 hops from the root, which answers each of their packets.
version: 1
name: rpl-hybrid-line
duration: 3000s
seed: 1
protocol: rpl-hybrid # or rpl-storing, rpl-non-storing, merpl, d-rpl, dualmop-rpl
area: { width: 280, height: 40 }
radio: { model: unit-disk, range: 50, interferenceRange: 50, rxSuccess: 1 }
# Parameters stand with the groups, where --protocol leaves them alone. Addresses are long, as on the
# paper's motes, and a routing header leaves out only their prefix.
nodes:
  - role: sink
    position: [0, 0]
    protocol: { addressing: long, maxElidedOctets: 8 }
  - count: 7
    placement: { layout: line, from: [40, 0], spacing: 40 }
    protocol: { addressing: long, maxElidedOctets: 8, maxRoutes: 20 }
  - role: leaf
    count: 7
    placement: { layout: line, from: [40, 40], spacing: 40 }
    protocol: { addressing: long }
traffic:
  upward: { from: 9-15, every: 60s, bytes: 20, start: 60s, stop: 2990s, jitter: 10s, reply: true }
