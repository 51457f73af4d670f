* expect: not-violated
* says: \[WRITE\+2\] = slot\*16
* why: An installer elsewhere patches the slot into LDX #.
         ORG $800
WRITE    SEI
         LDX #$D1
         LDA $C08D,X
         LDA $C08E,X
         LDA #$FF
         STA $C08F,X
         CMP $C08C,X
         LDY #8
         BIT $00
:NEXT    JSR :IDLE
         NOP
         NOP
         LDA #$D7
         STA $C08D,X
         CMP $C08C,X
         DEY
         BNE :NEXT
         JSR :IDLE
         JSR :IDLE
         LDA $C08E,X
         LDA $C08C,X
:IDLE    RTS
