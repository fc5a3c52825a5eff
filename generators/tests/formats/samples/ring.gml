Creator "a test"
graph [
  directed 1
  node [ id 0 label "north" graphics [ x 0 y 1.5 ] ]
  node [ id 1 label "east" graphics [ x 1 y 0 ] ]
  node [ id 2 label "S&#252;d" graphics [ x 0 y -1 ] ]
  edge [ source 0 target 1 weight 2.5 capacity +INF ]
  edge [ source 1 target 2 weight 3 capacity 8 ]
  edge [ source 2 target 0 weight 1200 capacity 9 ]
]
