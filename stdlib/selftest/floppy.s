* Every 5.25 file, and the short programs that nibproof.toml
* runs where one call is not enough.

         USE timing
         PUT switches
         PUT disk.defs

SOURCE   EQU $4000
COPY     EQU $4100
DUMP     EQU $5000

         ORG $0800

* Writes SOURCE to track 17, sector 3, and reads it to COPY.

TRIP     JSR ATSOURCE
         JSR ON17
         JSR WRITESECT
         BCC READBACK
         RTS
READBACK JSR ATCOPY
         JSR ON17
         JMP READSECT

* Encodes SOURCE and decodes it to COPY.

RECODE   JSR ATSOURCE
         JSR ENCODE
         JSR ATCOPY
         JMP DECODE

* Each of these spoils the sector in one way, then reads it.

BADSUM   JSR ATSOURCE
         JSR ENCODE
         LDA NIBBUF+342
         CMP #$96
         BEQ :OTHER
         LDA #$95
:OTHER   CLC
         ADC #1
         STA NIBBUF+342
         JSR SPOIL
         JMP READBACK

BADEND   DEC DATAEND
         JSR ATSOURCE
         JSR ENCODE
         JSR SPOIL
         INC DATAEND
         JMP READBACK

NODATA   INC DATAMARK+2
         JSR ATSOURCE
         JSR ENCODE
         JSR SPOIL
         DEC DATAMARK+2
         JMP READBACK

SPOIL    LDA #17
         JSR SEEK
         JSR ON17
         JSR FINDSECT
         BCS OVER
         JMP WRDATA

* Writes one address field and reads it again.

ADDRTRIP JSR WRADDR
         BCS OVER
         LDA #0
         STA ADDRVOL
         STA ADDRTRK
         STA ADDRSECT
         JMP RDADDR

* The same, expecting another epilogue than the one written.

BADADDR  JSR WRADDR
         BCS OVER
         INC ADDREND
         JMP RDADDR

* Dumps the page that follows the address field of sector 0.

DUMPZERO LDA #<DUMP
         STA BUFPTR
         LDA #>DUMP
         STA BUFPTR+1
         LDA #0
         TAY
         JSR FINDSECT
         LDA #2
         JMP DUMPTRK

* Turns the motor off, waits a second and a half, and leaves Z =
* 1 if the latch then stays the same for 256 readings.

COAST    JSR SPINDOWN
         LDA #60
         STA DISKCNT
:WAIT    LDA #0
         JSR DISKWAIT
         DEC DISKCNT
         BNE :WAIT
         LDA Q6L,X
:WATCH   CMP Q6L,X
         BNE OVER
         INY
         BNE :WATCH
         RTS

ON17     LDA #17
         LDY #3
OVER     RTS

ATSOURCE LDA #>SOURCE
         BNE ATPAGE      ;always
ATCOPY   LDA #>COPY
ATPAGE   STA BUFPTR+1
         LDA #0
         STA BUFPTR
         RTS

         PUT disk.motor
         PUT disk.seek
         PUT disk.field
         PUT disk.read
         PUT disk.write
         PUT disk.format
         PUT disk.dump
         PUT disk.driver
