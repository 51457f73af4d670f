* Every 5.25 file by itself, so that nothing changes the marks.

         USE timing
         PUT switches
         PUT disk.defs

         ORG $0800

         PUT disk.motor
         PUT disk.seek
         PUT disk.field
         PUT disk.read
         PUT disk.write
         PUT disk.format
         PUT disk.dump
         PUT disk.driver
