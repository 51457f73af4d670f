* Copies one track of the 3.5 disk in drive 1 of a IIgs to
* $1000-$3BFF, as raw nibbles.
*
* In:      $06 = track, 0 to 79; $07 = side, 0 or 1
* Out:     C = 1 and an error in A, which is also printed
* Changes: A, Y
* Place:   anywhere below BUFFER

         PUT switches
         PUT disk.defs

TRACK    EQU $06
SIDE     EQU $07
BUFFER   EQU $1000
PAGES    EQU 44          ;the longest track, and a sector more
PRBYTE   EQU $FDDA

         ORG $0900

DUMP     LDA #1
         JSR OPEN35
         BCS :CLOSE
         JSR RECAL35
         BCS :CLOSE
         LDA TRACK
         JSR SEEK35
         BCS :CLOSE
         LDA #<BUFFER
         STA BUFPTR
         LDA #>BUFFER
         STA BUFPTR+1
         LDA #PAGES
         LDY SIDE
         JSR DUMP35
         CLC
:CLOSE   JSR CLOSE35
         BCC :DONE
         PHA
         JSR PRBYTE
         PLA
         SEC
:DONE    RTS

         PUT iwm.drive
         PUT iwm.seek
         PUT iwm.data
         ERR \BUFFER
