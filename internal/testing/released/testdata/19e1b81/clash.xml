<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[3]"> 0..1 </array>
  </variables>
  <constraints>
    <allDifferent id="apart"> x[] </allDifferent>
  </constraints>
</instance>
