* expect: not-proved
* why: The fact about Q6 holds on entry, and not after an unknown call.
;@ assume Q6 = 1
         ORG $800
WRITE    JSR $9000
         LDX #$60
         LDY #4
         SEI
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
DLY      DEY
         BNE DLY
         NOP
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
