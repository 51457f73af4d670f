* expect: not-proved
* why: RWTS fills in its parameter block also when it is reached by a JMP.
         ORG $800
;@ entry
WRITE    LDA IOB+13
         CLC
         ADC #4
         TAY
         SEI
         LDA $C08D,X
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
IO       LDY #<IOB
         LDA #>IOB
         JMP $3D9
IOB      HEX 016001000000000000200000010000600100
