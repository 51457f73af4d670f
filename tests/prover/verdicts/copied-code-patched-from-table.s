* expect: not-proved
* why: Code that was copied to where it runs is then patched from a table, and its stores are 37 cycles
*      apart.
         ORG $800
INST     LDY #0
CP       LDA IMAGE,Y
         STA $300,Y
         INY
         CPY #$40
         BNE CP
         RTS
SET      LDY #1
         LDA TAB,Y
         STA WRITE+1
         RTS
TAB      DFB 4,5
IMAGE    
         ORG $300
WRITE    LDY #4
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
