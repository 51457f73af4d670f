* args: --dialect merlin
* expect: proved
* why: The copy goes through a pointer, and each path that makes it sets the count that it leaves out.
         ORG $800
MAIN     LDA $FBB3
         CMP #6
         BNE DONE
         LDA #<IMAGE
         STA $08
         LDA #>IMAGE
         STA $09
         LDY #END-RUN-2
COPY     LDA ($08),Y
         STA RUN,Y
         DEY
         BPL COPY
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
