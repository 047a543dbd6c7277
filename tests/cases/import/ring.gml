# The second edge is the first one's way back.
Creator "a text editor"
graph [
  label "Ring north"
  node [ id 0 label "Aue" Latitude 50.0 Longitude 8.5 type "Data Centre" ]
  node [ id 1 label "B&uuml;hl" Latitude 50.1 Longitude 8.5 type "Core PoP" ]
  node [ id 2 label "C&#101;lle" Latitude 50.1 Longitude 8.54 style [ fill "#ff0000" ] ]
  edge [ source 0 target 1 length 14.25 LinkSpeedRaw 10000000000.0 ]
  edge [ source 1 target 0 length 15 LinkSpeedRaw 1.0E11 ]
  edge [ source 1 target 2 length 3.5 LinkSpeed "25" LinkSpeedUnits "G" ]
  edge [ source 0 target 2 length 12.75 LinkSpeedRaw 400000000000 ]
]
