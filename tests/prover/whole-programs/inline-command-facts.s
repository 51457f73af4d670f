* expect: proved
* lists: A in 1..2 at DRIVE
* why: inline-command.s, with what its callers keep to.
ARG = $06
SLOT = $08
         ORG $800
CALL     PLA
         STA ARG
         PLA
         STA ARG+1
         LDY #1
         LDA (ARG),Y
         AND #7
         ASL
PICK     TAX ;@ assume A in 0..3 at *
         LDA JOBS,X
         STA GO+1
         LDA JOBS+1,X
         STA GO+2
GO       JSR $FFFF
         CLC
         LDA ARG
         ADC #2
         TAY
         LDA ARG+1
         ADC #0
         PHA
         TYA
         PHA
         RTS
JOBS     DA START,STOP
NAME     ASC "TWO COMMANDS"
START    LDY #2
         LDA (ARG),Y
DRIVE    ORA SLOT ;@ assume A in 1..2 at *
         TAY
         LDA $C089,Y
         RTS
STOP     LDX SLOT
         LDA $C088,X
         RTS
