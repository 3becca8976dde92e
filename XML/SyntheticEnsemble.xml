<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="SyntheticEnsemble" label="Synthetic Ensemble" class="vtkSyntheticEnsemble">
      <Documentation short_help="Make an ensemble of shapes with planted outliers.">
        Makes an ensemble of soft masks in the cube from -1 to 1. Each member has the point array
        Values and the field array MadeAsOutlier.
      </Documentation>

      <IntVectorProperty name="Shape" command="SetShape" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Ellipsoids"/>
          <Entry value="1" text="Contours"/>
          <Entry value="2" text="Plume"/>
        </EnumerationDomain>
        <Documentation>
          Wobbly ellipsoids, flat wobbly circles, or a plume that rises and grows turbulent over
          time.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="GridType" command="SetGridType" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Image"/>
          <Entry value="1" text="Rectilinear"/>
          <Entry value="2" text="Curvilinear"/>
          <Entry value="3" text="Unstructured"/>
          <Entry value="4" text="Polygonal"/>
        </EnumerationDomain>
        <Documentation>
          All but Image have cells of unequal size. Polygonal is a sheet, curved unless the shape is
          flat.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="NumberOfMembers" command="SetNumberOfMembers" number_of_elements="1"
        default_values="30">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>
          How many members to make.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Resolution" command="SetResolution" number_of_elements="1"
        default_values="64">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>
          The points along each side.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="OutlierFraction" command="SetOutlierFraction"
        number_of_elements="1" default_values="0.1">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          The share of members that are shifted, shrunk or stretched.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Fuzziness" command="SetFuzziness" number_of_elements="1"
        default_values="0.1">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          The width of the soft edge. 0 gives binary masks.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Seed" command="SetSeed" number_of_elements="1" default_values="1">
        <Documentation>
          The same seed gives the same members.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="NumberOfTimeSteps" command="SetNumberOfTimeSteps"
        number_of_elements="1" default_values="10">
        <IntRangeDomain name="range" min="1"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="Shape" value="2"/>
        </Hints>
        <Documentation>
          How many steps the plume takes to rise.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="MembersAsTimeSteps" command="SetMembersAsTimeSteps"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Serves one member at a time, for ensembles larger than memory. Set Members to Time Steps
          in the filter.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="TimestepValues" repeatable="1" information_only="1">
        <TimeStepsInformationHelper/>
      </DoubleVectorProperty>

      <Hints>
        <ShowInMenu category="Ensemble"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
