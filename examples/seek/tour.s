* Finds track 0, then visits a list of tracks and prints the
* track number that it reads at each.
*
* In:      X = slot*16; a formatted disk in drive 1
* Out:     C = 1 and an error in A if a track cannot be read
* Changes: A, Y
* Place:   anywhere

         USE timing
         PUT switches
         PUT disk.defs

PRBYTE   EQU $FDDA
CROUT    EQU $FD8E

         ORG $0800

TOUR     PHP
         SEI
         LDA #1
         JSR SPINUP
         JSR RECAL       ;the head could be anywhere
         LDY #0
:VISIT   STY STOP
         LDA STOPS,Y
         JSR SEEK        ;TRKMOVE would do, more slowly
         JSR RDADDR
         BCS :FAIL
         LDA ADDRTRK
         JSR PRBYTE
         JSR CROUT
         LDY STOP
         INY
         CPY #4
         BNE :VISIT
         JSR SPINDOWN
         PLP
         CLC
         RTS
:FAIL    LDY MOTOROFF,X
         PLP
         SEC
         RTS

STOPS    DFB 34,1,18,17
STOP     DS  1

         PUT disk.motor
         PUT disk.seek
         PUT disk.field
         PUT disk.read
