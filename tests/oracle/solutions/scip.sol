objective value:                     10.5555555555556
x                                                   2 	(obj:3)
y                                    1.11111111111111 	(obj:2)
z                                    1.66666666666667 	(obj:-1)
w                                                   4 	(obj:1)
