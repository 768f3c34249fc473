# RIOT's gnrc_networking example is node 3, two hops from our root. See docs/interop.md.
duration: 2min
protocol:
  name: rpl-storing
  addressing: long
  contextCompression: false
  rplOption: false
  objective: of0
  stepOfRank: 1
area: { width: 80, height: 10 }
radio: { model: unit-disk, range: 50 }
link: { panId: 0x23 }
nodes:
  - { role: sink, position: [0, 0] }
  - { position: [40, 0] }
  - { position: [80, 0], zep: { port: 17754 } }
