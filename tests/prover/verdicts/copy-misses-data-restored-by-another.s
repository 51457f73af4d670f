* expect: not-proved
* says: copy is not seen to reach
* why: The writer's count is copied only by a routine that nothing calls.
         ORG $800
MAIN
         LDY #0
COPY     LDA IMAGE,Y
         STA RUN,Y
         INY
         CPY #END-RUN-1
         BNE COPY
         JMP RUN
RESET    LDY #COUNT-RUN
         LDA IMAGE,Y
         STA RUN,Y
         RTS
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
IDLE     RTS
COUNT    DFB 4
END
