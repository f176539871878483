\ How many trays of each to bake in one morning.
Maximize
 profit: 12 bread + 20 cake + 9 buns
Subject To
 flour: 5 bread + 3 cake + 2 buns <= 90
 oven: 0.75 bread + 1.5 cake + 0.5 buns <= 21
 orders: bread + buns >= 10
Bounds
 buns <= 12
End
