* How many tables, chairs and shelves to make. Overtime need not be whole.
NAME workshop
OBJSENSE
 MAX
ROWS
 N profit
 L wood
 L hours
 L varnish
COLUMNS
 start 'MARKER' 'INTORG'
 tables profit 70 wood 11
 tables hours 5 varnish 2
 chairs profit 34 wood 3
 chairs hours 4 varnish 1
 shelves profit 41 wood 5
 shelves hours 2 varnish 3
 end 'MARKER' 'INTEND'
 overtime profit -6 hours -1
RHS
 stock wood 200 hours 120
 stock varnish 64
BOUNDS
 UP most tables 20
 UP most chairs 40
 UP most shelves 20
 UP most overtime 7.5
ENDATA
