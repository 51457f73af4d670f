* expect: proved
* lists: calls disk routines only where its operands show
* says: MAIN cannot be followed as a whole
* why: A menu that ends in a jump to nobody knows where does not cost the writer its proof.
         ORG $800
MAIN     LDX #$60
         JSR WRITE
         LUP 1600
         NOP
         --^
         JMP ($3F0)
         DS \
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
         NOP
         LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
