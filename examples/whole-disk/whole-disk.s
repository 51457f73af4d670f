* Formats 35 tracks, fills all 560 sectors with a pseudo-random
* stream, then reads them back and compares.
*
* In:      X = slot*16; a disk to be erased in drive 1
* Out:     C = 1 and an error in A, $FF if the data differs
* Changes: A, Y, the page at BUFFER
* Place:   anywhere

         USE timing
         PUT switches
         PUT disk.defs

BUFFER   EQU $2000
TRACKS   EQU 35
DIFFERS  EQU $FF

         ORG $0800

MAIN     LDA #1
         JSR SPINUP
         JSR RECAL
         JSR FORMAT
         BCS :STOP
         JSR FILL
         BCS :STOP
         JSR COMPARE
:STOP    LDY MOTOROFF,X
         RTS

FORMAT   JSR REWIND
:TRACK   LDA TRACK
         JSR SEEK
         LDA TRACK
         LDY #254
         JSR FMTTRACK
         BCS :DONE
         INC TRACK
         LDA TRACK
         CMP #TRACKS
         BCC :TRACK
         CLC
:DONE    RTS

FILL     JSR REWIND
:SECTOR  LDY #0
:BYTE    JSR RANDOM
         STA BUFFER,Y
         INY
         BNE :BYTE
         LDA TRACK
         LDY SECTOR
         JSR WRITESECT
         BCS :DONE
         JSR ADVANCE
         BCC :SECTOR
         CLC
:DONE    RTS

COMPARE  JSR REWIND
:SECTOR  LDA TRACK
         LDY SECTOR
         JSR READSECT
         BCS :DONE
         LDY #0
:BYTE    JSR RANDOM
         CMP BUFFER,Y
         BNE :WRONG
         INY
         BNE :BYTE
         JSR ADVANCE
         BCC :SECTOR
         CLC
:DONE    RTS
:WRONG   LDA #DIFFERS
         SEC
         RTS

REWIND   LDA #0
         STA TRACK
         STA SECTOR
         STA BUFPTR
         LDA #>BUFFER
         STA BUFPTR+1
         STA SEED
         STA SEED+1
         RTS

* Goes on five sectors, which leaves time for the work between
* two and visits all 16. C = 1 after the last track.

ADVANCE  LDA SECTOR
         CLC
         ADC #5
         AND #15
         STA SECTOR
         BNE :SAME
         INC TRACK
:SAME    LDA TRACK
         CMP #TRACKS
         RTS

* The next byte from a 16-bit shift register with feedback.

RANDOM   ASL SEED
         ROL SEED+1
         LDA SEED
         BCC :PLAIN
         EOR #$2D
         STA SEED
:PLAIN   EOR SEED+1
         RTS

TRACK    DS  1
SECTOR   DS  1
SEED     DS  2

         PUT disk.motor
         PUT disk.seek
         PUT disk.field
         PUT disk.read
         PUT disk.write
         PUT disk.format
         PUT disk.driver
