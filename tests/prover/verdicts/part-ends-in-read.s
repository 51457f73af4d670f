* expect: any
* says: the time from its last poll
* why: The second poll comes over 40 cycles after the first.
         ORG $800
MAIN     SEI
         LDX #$60
         LDY #0
:L       JSR GET
         STA $2000,Y
         JSR IDLE
         JSR IDLE
         INY
         BNE :L
         LUP 1600
         NOP
         --^
         JMP ($3F0)
         DS \
GET      LDA $C08C,X
         BPL GET
IDLE     RTS
