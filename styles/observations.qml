<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <ishigaki table="observations" title="survey_map.observations" default="1"/>
  <renderer-v2 type="RuleRenderer">
    <rules key="root">
      <rule key="reading" symbol="reading" message="survey_map.reading" label="Gauge reading"
            filter="try(reading_mm) IS NOT NULL"/>
      <rule key="photo" symbol="photo" message="survey_map.photo" label="Photograph"
            filter="try(reading_mm) IS NULL AND coalesce(try(photo), '') != ''"/>
      <rule key="finding" symbol="finding" message="survey_map.finding" label="Finding"
            filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="marker" name="reading">
        <layer class="SimpleMarker">
          <prop k="name" v="diamond"/><prop k="size" v="2.2"/><prop k="color" v="90,60,150"/>
          <prop k="outline_color" v="255,255,255"/><prop k="outline_width" v="0.2"/>
        </layer>
      </symbol>
      <symbol type="marker" name="photo">
        <layer class="SimpleMarker">
          <prop k="name" v="square"/><prop k="size" v="1.6"/><prop k="color" v="60,60,60"/>
          <prop k="outline_color" v="255,255,255"/><prop k="outline_width" v="0.2"/>
        </layer>
      </symbol>
      <symbol type="marker" name="finding">
        <layer class="SimpleMarker">
          <prop k="name" v="asterisk_fill"/><prop k="size" v="2.8"/><prop k="color" v="90,60,150"/>
          <prop k="outline_color" v="255,255,255"/><prop k="outline_width" v="0.2"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <layerGeometryType>0</layerGeometryType>
</qgis>
