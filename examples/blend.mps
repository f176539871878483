* Blend three ores into 100 tonnes with 28 to 32 tonnes of copper, at least cost.
NAME          BLEND
ROWS
 N  cost
 E  weight
 G  copper
 L  sulphur
COLUMNS
    rich      cost              42.5   weight               1
    rich      copper            0.45   sulphur           0.01
    medium    cost                30   weight               1
    medium    copper             0.3   sulphur           0.04
    poor      cost             11.25   weight               1
    poor      copper            0.08   sulphur           0.03
RHS
    RHS       weight             100   copper              28
    RHS       sulphur            2.5
RANGES
    RNG       copper               4
BOUNDS
 UP BND       rich                40
ENDATA
