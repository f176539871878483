\ More is promised than the two lines can make.
Minimize
 cost: 3 day + 5 night
Subject To
 demand: day + night >= 12
 labour: 2 day + 3 night <= 22
End
