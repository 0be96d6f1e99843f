<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <ishigaki table="borings" title="survey_map.borings" default="1"/>
  <renderer-v2 type="RuleRenderer">
    <rules key="root">
      <rule key="boring" symbol="boring" message="survey_map.boring" label="Boring"/>
    </rules>
    <symbols>
      <symbol type="marker" name="boring">
        <layer class="SimpleMarker">
          <prop k="name" v="hexagon"/><prop k="size" v="2.6"/><prop k="color" v="120,80,40"/>
          <prop k="outline_color" v="255,255,255"/><prop k="outline_width" v="0.2"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="boring_id" fontSize="7" fontWeight="50" textColor="60,60,60,255">
        <text-buffer bufferDraw="1" bufferSize="0.5" bufferColor="255,255,255,200"/>
      </text-style>
      <placement placement="0" dist="1.8"/>
      <rendering drawLabels="1" scaleVisibility="1" scaleMin="0" scaleMax="2500" obstacle="0"/>
    </settings>
  </labeling>
  <layerGeometryType>0</layerGeometryType>
</qgis>
