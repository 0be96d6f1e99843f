<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- Only a position: the wall carries the verdict of its worst section. Without the plugin an
     edited section cannot mark its wall, so it shows that itself. -->
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <ishigaki table="sections" title="map.sections.title" default="1"/>
  <renderer-v2 type="RuleRenderer">
    <rules key="root">
      <rule key="section" symbol="section" message="map.sections.section" label="Section"
            filter="try(diagnosis_status) IS NOT 'stale'"/>
      <rule key="stale" symbol="stale" message="map.sections.stale" label="Stale section"
            filter="diagnosis_status = 'stale'"/>
    </rules>
    <symbols>
      <symbol type="marker" name="section">
        <layer class="SimpleMarker">
          <prop k="name" v="cross"/><prop k="size" v="1.8"/>
          <prop k="outline_color" v="255,255,255"/><prop k="outline_width" v="0.7"/>
        </layer>
        <layer class="SimpleMarker">
          <prop k="name" v="cross"/><prop k="size" v="1.8"/>
          <prop k="outline_color" v="30,30,30"/><prop k="outline_width" v="0.25"/>
        </layer>
      </symbol>
      <symbol type="marker" name="stale">
        <layer class="SimpleMarker">
          <prop k="name" v="triangle"/><prop k="size" v="2.1"/>
          <prop k="color" v="200,200,200"/><prop k="outline_color" v="30,30,30"/>
          <prop k="outline_width" v="0.25"/><prop k="offset" v="0,1.05"/>
        </layer>
        <layer class="SimpleMarker">
          <prop k="name" v="triangle"/><prop k="size" v="2.1"/>
          <prop k="color" v="255,255,255"/><prop k="outline_color" v="30,30,30"/>
          <prop k="outline_width" v="0.25"/><prop k="offset" v="0,1.05"/>
          <prop k="angle" v="180"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="section_id" fontSize="7" fontWeight="50" textColor="60,60,60,255">
        <text-buffer bufferDraw="1" bufferSize="0.5" bufferColor="255,255,255,200"/>
      </text-style>
      <placement placement="0" dist="1.5"/>
      <rendering drawLabels="1" scaleVisibility="1" scaleMin="0" scaleMax="600" obstacle="0"/>
    </settings>
  </labeling>
  <layerGeometryType>0</layerGeometryType>
</qgis>
