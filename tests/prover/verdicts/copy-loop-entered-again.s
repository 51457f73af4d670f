* args: --entry RUN --dialect merlin
* expect: not-proved
* why: After a call that cannot be followed, a branch goes back to the copying loop to put LDY #5 over LDY #4.
         ORG $800
MAIN     LDA #<IMAGE
         STA $08
         LDA #>IMAGE
         STA $09
         LDA #0
         STA $0A
         LDY #END-RUN-1
COPY     LDA ($08),Y
         STA RUN,Y
         DEY
         BPL COPY
         LDA $0A
         BNE GO
         JSR HOOK
         LDA #<ALT
         STA $08
         LDA #>ALT
         STA $09
         LDY #1
         STY $0A
         BNE COPY
GO       JMP RUN
HOOK     JMP ($06)
ALT      DFB $A0,5
IMAGE
         ORG $2000
RUN      LDY #4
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
END
