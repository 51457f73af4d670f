* Formats track 3 with prologues of its own, writes a message to
* one sector and reads it back. DOS sees no sectors there.
*
* In:      X = slot*16, the motor on, the head on track 0
* Out:     the message at COPY; or C = 1 and an error in A
* Changes: A, Y
* Place:   anywhere

         USE timing
         PUT switches
         PUT disk.defs

COPY     EQU $2000

         ORG $0800

MAIN     LDY #2
:MARK    LDA OURADDR,Y   ;the readers and writers share these
         STA ADDRMARK,Y
         LDA OURDATA,Y
         STA DATAMARK,Y
         DEY
         BPL :MARK

         LDA #3
         JSR SEEK
         LDA #3
         LDY #1          ;volume
         JSR FMTTRACK
         BCS :DONE

         LDA #<MESSAGE
         STA BUFPTR
         LDA #>MESSAGE
         STA BUFPTR+1
         LDA #3
         LDY #9
         JSR WRITESECT
         BCS :DONE

         LDA #<COPY
         STA BUFPTR
         LDA #>COPY
         STA BUFPTR+1
         LDA #3
         LDY #9
         JMP READSECT
:DONE    RTS

* A prologue must not turn up in the data. D5 and AA never do,
* since the 6-and-2 code leaves them out.

OURADDR  HEX AAD5BB
OURDATA  HEX AAD5CD
MESSAGE  ASC "ONLY THIS PROGRAM CAN READ ME"
         DS  MESSAGE+256-*,0

         PUT disk.motor
         PUT disk.seek
         PUT disk.field
         PUT disk.read
         PUT disk.write
         PUT disk.format
         PUT disk.driver
