<instance format="XCSP3" type="COP">
  <variables>
    <array id="x" size="[3]"> 0..5 </array>
    <var id="colour" type="symbolic"> red green </var>
  </variables>
  <constraints>
    <allDifferent id="apart"> x[] </allDifferent>
    <intension> eq(colour,green) </intension>
  </constraints>
  <objectives combination="lexico">
    <minimize type="sum"> x[] </minimize>
    <maximize> x[0] </maximize>
  </objectives>
</instance>
