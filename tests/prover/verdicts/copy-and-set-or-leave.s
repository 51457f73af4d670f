* expect: proved
* why: The writer's count is never copied, but each path that copies the rest sets it.
         ORG $800
MAIN     LDA $FBB3
         CMP #6
         BNE DONE
         LDY #0
COPY     LDA IMAGE,Y
         STA RUN,Y
         INY
         CPY #END-RUN-1
         BNE COPY
         LDA #4
         STA COUNT
DONE     RTS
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
