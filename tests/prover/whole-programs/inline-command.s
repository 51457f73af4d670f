* expect: not-violated
* says: A in \$00..\$02 at PICK",\s*"A in \$00..\$02 at DRIVE"
* why: The command and the drive follow the call. No caller passes one that JOBS lacks, or drive 6.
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
PICK     TAX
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
DRIVE    ORA SLOT
         TAY
         LDA $C089,Y
         RTS
STOP     LDX SLOT
         LDA $C088,X
         RTS
