# A star.
Creator "karzanov"
graph [
  directed 0
  node [ id 1 label "K&#246;ln" graphics [ x 6.96 y -50.94 ] ]
  node [ id 2 ]
  node [ id 3 ]
  node [ id 4 ]
  edge [ source 1 target 4 capacity 0.1 cost 7 ]
  edge [ source 2 target 4 capacity "2.5" ]
  edge [ source 3 target 4 capacity 1.0000000000000000001E19 ]
]
