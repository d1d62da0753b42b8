"""A naive venue, written from the rules alone, for the core to be compared with.

It keeps plain lists and real prices, and sorts and prices everything afresh whenever it looks.
It takes the core's commands and answers in plain tuples: an event's class name, then its fields.

    model      orders, their resting parts, and a symbol's book
    prices     quotes, pegs, and where an order may trade and rest
    admission  which orders are rejected
    matching   who trades with whom; the CMO rule
    allocation how the orders at one price share a taker
    showing    an order's parts: posting, replenishing, cancelling
    arriving   a new or repriced order's way to the book
    fixed      when a fixed peg is cancelled
    routing    fills against the away quotes
    melo       M-ELO and M-ELO+CB
    cross      the Opening, Halt and Closing Crosses
    pauses     halts, LULD and circuit breakers
    fees       what each firm owes
    settling   what follows every command
    venue      one method for each command
"""
