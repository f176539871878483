\ Unbounded, but CLP 1.17.6 calls it infeasible. Drawn by exactlp.testing.lps.
Minimize
 obj: -2 x1 - 3 x2 - 3 x3 + 2 x4 - 2 x5 + x6 - 3 x7 + 3 x8 + 3 x9 + 3 x10 + x11 - 3 x12
Subject To
 r1: -2 x8 - 5 x9 + 4 x10 + 4 x11 + 2 x12 <= 6
 r2: -4 x7 + 2 x8 + 2 x9 + x10 + 5 x11 - 3 x12 <= -9
 r3: -2 x7 - x8 + x9 - 3 x10 - 2 x11 - 4 x12 >= -20
 r4: 5 x1 - 4 x9 + 3 x13 >= -3
 r5: -10 x1 - x9 + 5 x10 - 5 x13 = -7
 r6: -5 x7 + 4 x8 + x9 + 5 x10 - 2 x11 + 4 x12 - 2 x13 >= 9
 r7: 5 x1 + 2 x2 - 5 x3 + 5 x10 + x11 - x12 <= 22
 r8: 11 x1 - 3 x7 - 5 x8 + 3 x9 + 4 x10 + x12 + 4 x13 - ~r_8 = 0
 r9: 3 x6 - 2 x7 + x8 + 4 x9 + 3 x11 + 2 x13 <= 7
 r10: x2 - 3 x3 - x10 - 3 x12 - x13 <= -7
 r11: -5 x1 + 4 x2 - 3 x3 - x4 - 5 x12 + 3 x13 >= -6
 r12: -4 x1 + x2 - 5 x3 + x10 - x11 + 2 x12 + 2 x13 >= 13
 r13: 2 x7 + 5 x8 - 3 x9 - x10 + x11 <= -4
Bounds
 x1 free
 -inf <= x3 <= 0
 x6 free
 x7 free
 x8 = 0
 x9 >= 2
 -2 <= x10 <= 2
 -inf <= x11 <= 0
 25 <= ~r_8 <= 29
End
