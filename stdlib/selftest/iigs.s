* Every 3.5 file, and the short programs that nibproof.toml runs
* where one call is not enough.

         PUT switches
         PUT disk.defs

DUMP     EQU $4000

         ORG $0800

* Recalibrates, goes in to track 70 and back out to track 41.

TRAVEL   JSR OPEN1
         BCS :DONE
         JSR RECAL35
         BCS :DONE
         LDA #70
         JSR SEEK35
         BCS :DONE
         LDA #41
         JSR SEEK35
:DONE    JMP CLOSE35

* Writes FIELD on the upper side.

WRITE    JSR OPEN1
         BCS :DONE
         JSR PUTFIELD
:DONE    JMP CLOSE35

* The lines that SEL35 leaves, for two opposite selectors.

LINES5   LDA #%0101      ;@ entry
;@ ensures PHASE0 = 1  ;@ ensures PHASE1 = 0
;@ ensures PHASE2 = 1  ;@ ensures PHASE3 = 0
         JMP SEL35

LINES10  LDA #%1010      ;@ entry
;@ ensures PHASE0 = 0  ;@ ensures PHASE1 = 1
;@ ensures PHASE2 = 0  ;@ ensures PHASE3 = 0
         JMP SEL35

* Sets mode A, and reads it back from the status register.

NEWMODE  JSR SETIWM
         LDA IWMQ6H
         LDA IWMQ7L
         AND #$1F
         RTS

* Writes FIELD, dumps the track, and leaves in SEEN the 16
* nibbles from the first D5 AA B5 on.

ECHO     JSR OPEN1
         JSR PUTFIELD
         LDA #<DUMP
         STA BUFPTR
         LDA #>DUMP
         STA BUFPTR+1
         LDA #42
         LDY #1
         JSR DUMP35
         JSR CLOSE35
         LDA #>DUMP
         STA BUFPTR+1
:LOOK    LDY #2
:MATCH   LDA (BUFPTR),Y
         CMP MARKED,Y
         BNE :ONWARD
         DEY
         BPL :MATCH
         LDY #15
:KEEP    LDA (BUFPTR),Y
         STA SEEN,Y
         DEY
         BPL :KEEP
         RTS
:ONWARD  INC BUFPTR
         BNE :LOOK
         INC BUFPTR+1
         BPL :LOOK
         RTS

OPEN1    LDA #1
         JMP OPEN35

PUTFIELD LDA #<FIELD
         STA BUFPTR
         LDA #>FIELD
         STA BUFPTR+1
         LDY #1
         JMP WRITE35

FIELD    HEX FF3FCFF3FCFF
MARKED   HEX D5AAB596979A9B9D9E9FA6A7ABDEAAEB
         HEX FF00
SEEN     DS  16

         PUT iwm.drive
         PUT iwm.seek
         PUT iwm.data
