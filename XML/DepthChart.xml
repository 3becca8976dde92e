<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="DepthChart" label="Depth Chart" class="vtkDepthChart">
      <Documentation short_help="Plot the members' depths by rank, with the fence.">
        Plots the output Depths of Contour Boxplot or Inclusion Depth: each member's depth by its
        rank, the median, the outliers, and the fence below which they lie. Clusters follow one
        another.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkTable"/>
        </DataTypeDomain>
        <Documentation>A table of depths.</Documentation>
      </InputProperty>

      <Hints>
        <ShowInMenu category="Ensemble"/>
        <View type="XYChartView"/>
        <Plotable/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
