* 5.25: the address and data fields as they go to the disk, and
* the 6-and-2 code between a sector's bytes and its nibbles.
*
* The readers and the writers all take their marks from here,
* so a program makes a format of its own by storing into
* ADDRMARK, ADDREND, DATAMARK and DATAEND.
*
* Place:   pads itself so that the address field lies in one
*          page and the data field in two

         FITPAGE 14
ADDRMARK HEX D5AA96
ADDRNIBS DS  8           ;volume, track, sector, checksum
ADDREND  HEX DEAAEB
         ONEPAGE ADDRMARK

         FITPAGE 349-256
DATAMARK HEX D5AAAD
NIBBUF   DS  343         ;86 + 256 + the checksum
DATAEND  HEX DEAAEB
         ERR DATAMARK&$FF+348/512 ;it spans three pages

NIBHIGH  EQU NIBBUF+86   ;the top six bits of each byte

* ENCODE: turns the 256 bytes at BUFPTR into the 343 nibbles of
* NIBBUF, in about 19,000 cycles.
*
* Changes: A, Y, DISKSLOT
* Place:   anywhere

ENCODE   STX DISKSLOT
         LDY #0
         STY NIBBUF+342  ;XORs to the checksum, below
:COPY    LDA (BUFPTR),Y
         STA NIBHIGH,Y
         INY
         BNE :COPY

* Value X gathers the low two bits of bytes X+172, X+86 and X.

         LDX #85
:GATHER  LDA #0
         CPX #256-172
         BCS :TWO        ;the last two have no third byte
         LSR NIBHIGH+172,X
         ROL
         LSR NIBHIGH+172,X
         ROL
:TWO     LSR NIBHIGH+86,X
         ROL
         LSR NIBHIGH+86,X
         ROL
         LSR NIBHIGH,X
         ROL
         LSR NIBHIGH,X
         ROL
         STA NIBBUF,X
         DEX
         BPL :GATHER

* Last to first, XOR each value with the one before and look up
* its nibble.

         LDY #171
:UPPER   LDA NIBBUF+171,Y
         EOR NIBBUF+170,Y
         TAX
         LDA TONIBBLE,X
         STA NIBBUF+171,Y
         DEY
         BNE :UPPER
         LDY #171
:LOWER   LDA NIBBUF,Y
         EOR NIBBUF-1,Y
         TAX
         LDA TONIBBLE,X
         STA NIBBUF,Y
         DEY
         BNE :LOWER
         LDX NIBBUF
         LDA TONIBBLE,X
         STA NIBBUF
         LDX DISKSLOT
         RTS

* DECODE: turns the nibbles of NIBBUF into 256 bytes at BUFPTR,
* in about 17,000 cycles.
*
* Out:     C = 1 and A = ERRCHECK if they are damaged, and then
*          nothing is stored at BUFPTR
* Changes: A, Y, DISKSLOT, NIBBUF
* Place:   anywhere

DECODE   JSR UNCHAIN
         BCS :DONE
         LDX #85
:SPREAD  LDA NIBBUF,X
         LSR
         ROL NIBHIGH,X
         LSR
         ROL NIBHIGH,X
         LSR
         ROL NIBHIGH+86,X
         LSR
         ROL NIBHIGH+86,X
         CPX #256-172
         BCS :NEXT
         LSR
         ROL NIBHIGH+172,X
         LSR
         ROL NIBHIGH+172,X
:NEXT    DEX
         BPL :SPREAD
         LDY #0
:COPY    LDA NIBHIGH,Y
         STA (BUFPTR),Y
         INY
         BNE :COPY
         LDX DISKSLOT
         CLC
:DONE    RTS

* UNCHAIN: the first half of DECODE, enough to verify a sector.
* It leaves six-bit values in NIBBUF.

UNCHAIN  STX DISKSLOT
         LDA #0
         TAY
:LOWER   LDX NIBBUF,Y
         EOR TOVALUE-$80,X
         BMI :BAD
         STA NIBBUF,Y
         INY
         BNE :LOWER
:UPPER   LDX NIBBUF+256,Y
         EOR TOVALUE-$80,X
         BMI :BAD
         STA NIBBUF+256,Y
         INY
         CPY #343-256
         BNE :UPPER
:BAD     CMP #1          ;a good checksum leaves 0
         LDA #ERRCHECK
         LDX DISKSLOT
         RTS

TONIBBLE HEX 96979A9B9D9E9FA6A7ABACADAEAFB2B3
         HEX B4B5B6B7B9BABBBCBDBEBFCBCDCECFD3
         HEX D6D7D9DADBDCDDDEDFE5E6E7E9EAEBEC
         HEX EDEEEFF2F3F4F5F6F7F9FAFBFCFDFEFF

* For nibbles $80 to $FF; $80 marks one that the code lacks.

TOVALUE  HEX 80808080808080808080808080808080
         HEX 80808080808000018080020380040506
         HEX 8080808080800708808080090A0B0C0D
         HEX 80800E0F10111213801415161718191A
         HEX 80808080808080808080801B801C1D1E
         HEX 8080801F808020218022232425262728
         HEX 8080808080292A2B802C2D2E2F303132
         HEX 808033343536373880393A3B3C3D3E3F
