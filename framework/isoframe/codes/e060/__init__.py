"""The design of reinforced concrete members to E.060-2009.

Units are kN and m, so stresses are in kPa and moments in kN·m. Compression is positive. Numbers in
parentheses are clauses of E.060.
"""
