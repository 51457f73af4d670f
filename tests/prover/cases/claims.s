* Claims on code that touches no disk.

*== proved: a scan line, as the period of a loop
;@ cycles LINE..LINE = 65
         LDY #192
LINE     LDA $C050
         PAD 56
         DEY
         BNE LINE
         RTS

*== proved: a whole loop
;@ cycles TOP..BOTTOM = 49
         LDY #10
TOP      DEY
         BNE TOP
BOTTOM   RTS

*== proved: a range
;@ cycles TOP..BOTTOM in 4..1279
TOP      DEY
         BNE TOP
BOTTOM   RTS

*== violated: a range that one input leaves
;@ cycles TOP..BOTTOM in 4..1278
TOP      DEY
         BNE TOP
BOTTOM   RTS ;! error cycles 1279 cycles

*== violated: one arm too quick
;@ cycles TOP..BOTTOM = 6
TOP      CMP #$42
         BEQ BOTTOM
         NOP
BOTTOM   RTS ;! error cycles A = $42

*== proved 6502 65816: JMP through a vector takes 5
;@ cycles TOP..BOTTOM = 5
TOP      JMP (VECTOR)
BOTTOM   RTS
VECTOR   DA BOTTOM

*== violated 65c02: and 6 on the 65C02
;@ cycles TOP..BOTTOM = 5
TOP      JMP (VECTOR)
BOTTOM   RTS ;! error cycles 6 cycles
VECTOR   DA BOTTOM

*== unproved: a claim that no path completes
;@ cycles TOP..BOTTOM = 5 ;! error coverage
TOP      RTS
BOTTOM   RTS

*== violated: a page crossing in the very first instruction
;@ cycles TOP..BOTTOM = 4
TOP      LDA $2001,Y
BOTTOM   RTS ;! error cycles Y = $FF
