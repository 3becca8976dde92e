<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="ContourBoxplot" label="Contour Boxplot" class="vtkContourBoxplot">
      <Documentation short_help="Summarise an ensemble by its median, bands and outliers.">
        Ranks the members of an ensemble by Probabilistic Inclusion Depth (Wu et al., arXiv
        2512.15187) and draws their contour boxplot. Surfaces holds the deepest member (yellow), the
        union and intersection of the deepest 50 % (orange) and of all but the outliers (blue), and
        the outliers (red). Depths is a table with a row a member. Fields is the grid with the mean
        and the envelopes as masks, for slices and volume rendering.
      </Documentation>

      <OutputPort index="0" name="Surfaces"/>
      <OutputPort index="1" name="Depths"/>
      <OutputPort index="2" name="Fields"/>

      <!-- DepthProperties.xml -->

      <DoubleVectorProperty name="Bands" number_of_elements="2" default_values="50 100"
        command="AddBand" clean_command="ClearBands" repeat_command="1"
        number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Bands (%)"/>
          </ShowComponentLabels>
        </Hints>
        <Documentation>
          Each band holds this percentage of the members that are not outliers, the deepest first.
          Changing them does not rank again.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Smoothing" command="SetSmoothing" number_of_elements="1"
        default_values="0">
        <IntRangeDomain name="range" min="0" max="10"/>
        <Documentation>
          Smooths surfaces in 3D without shrinking them. 0 is off; 2 removes the steps of a label
          map.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="LargestPartOnly" command="SetLargestPartOnly" number_of_elements="1"
        default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Keeps only the largest connected part of each surface.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="PenaltyMember" command="SetPenaltyMember" number_of_elements="1"
        default_values="-1" panel_visibility="advanced">
        <IntRangeDomain name="range" min="-1"/>
        <Documentation>
          Adds the array Penalty to Fields, which shows where this member (from 0) loses depth. -1
          adds none.
        </Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Boxplot">
        <Property name="Bands"/>
        <Property name="Smoothing"/>
        <Property name="LargestPartOnly"/>
        <Property name="PenaltyMember"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Ensemble"/>
        <View type="SpreadSheetView" port="1"/>
        <View type="None" port="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
