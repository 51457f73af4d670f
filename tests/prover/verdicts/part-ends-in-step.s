* args: --strict
* expect: not-proved
* why: Phase 1 comes on about 600 cycles after phase 0; each call is a part.
         ORG $800
MAIN     SEI
         LDX #$60
         JSR PH0
         JSR PH1
         LUP 1600
         NOP
         --^
         JMP ($3F0)
         DS \
PH0      LDA $C081,X
         LDY #120
:D       DEY
         BNE :D
         RTS
PH1      LDA $C083,X
         LDA #$56
         JSR $FCA8
         LDA $C082,X
         LDA $C080,X
         RTS
