"""The constants of lessons 06 and 07, for the red and grey squirrels of Britain."""

rR, rG = 0.61, 0.82  # growth rates, per year
KR, KG = 2.5e6, 3e6  # carrying capacities
aRG = 0.8  # how many reds a grey counts as, in crowding the reds
aGR = 0.09  # how many greys a red counts as, in crowding the greys
