* expect: not-violated
* why: No disk code at all: a copy from a page that is worked out from the caller's byte.
         ORG $800
FETCH    LDA $08
         LSR
         ORA #$80
         STA $07
         LDY #0
         STY $06
:BYTE    LDA ($06),Y
         STA $2000,Y
         INY
         BNE :BYTE
         RTS
