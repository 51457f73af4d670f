* expect: not-proved
* says: copy is not seen to reach
* why: The writer's count is never copied, and is set only after the burst that needs it.
         ORG $800
MAIN     LDY #0
COPY     LDA IMAGE,Y
         STA $2000,Y
         INY
         CPY #END-RUN-1
         BNE COPY
         JMP RUN
IMAGE
         ORG $2000
RUN      LDY COUNT
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
WAIT     DEY
         BNE WAIT
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA #4
         STA COUNT
IDLE     RTS
COUNT    DFB 4
END
