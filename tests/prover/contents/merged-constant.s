* expect: violated
* why: With [$20] = $25 and [$10] = 0 the second nibble is late. That path brings constants to a merge.
 ORG $800
P SEI ;@ entry
 CLD
 LDA $20
 CMP #37
 BEQ GO
 RTS
GO
 LDX #1
 STX $12
 LDA $10
 AND #3
 STA $13
L18
 AND #2
 ADC #7
 DEC $13
 BPL L18
 LDA $10
 AND #3
 STA $13
L22
 BEQ L24
 ADC $12
L24
 DEC $13
 BPL L22
 CMP #0
 STA $14
 BEQ Z
 LDA #4
 BNE S
Z LDA #9
S TAY
 LDX #$60
 BIT $C0ED
 BIT $C0EE
 LDA #$FF
 STA $C08F,X ;@ writes FF D5
 CMP $C0EC
V DEY
 BNE V
 NOP
 LDA #$D5
 STA $C08D,X
 CMP $C0EC
 LDY #5
W DEY
 BNE W
 LDA $C0EE
 RTS
