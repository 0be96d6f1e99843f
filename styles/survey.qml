<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- What is still to be surveyed. It needs no diagnosis. A wall has an input if its own cell, all
     of its sections, or its profiles or courses give it; those are seen through the project's
     relations. No mark is a circle, a triangle or a cross, which mean verdicts. -->
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <ishigaki table="walls" title="survey_map.title"/>
  <renderer-v2 type="RuleRenderer">
    <rules key="root">
      <rule key="required" message="survey_map.required" label="Required inputs">
        <rule key="height" symbol="height" message="survey_map.height" label="No height"
              filter="coalesce(trim(try(height_m)), '') = ''
                  AND coalesce(trim(try(excluded_reason)), '') = ''
                  AND coalesce(try(relation_aggregate('ishigaki_sections', 'min', length(coalesce(height_m, '')))), 0) = 0
                  AND coalesce(try(relation_aggregate('ishigaki_profiles', 'count', wall_id)), 0) = 0"/>
        <rule key="batter" symbol="batter" message="survey_map.batter" label="No batter"
              filter="coalesce(trim(try(batter_deg)), '') = ''
                  AND coalesce(trim(try(excluded_reason)), '') = ''
                  AND coalesce(try(relation_aggregate('ishigaki_sections', 'min', length(coalesce(batter_deg, '')))), 0) = 0
                  AND coalesce(try(relation_aggregate('ishigaki_profiles', 'count', wall_id)), 0) = 0"/>
        <rule key="stone_height" symbol="stone_height" message="survey_map.stone_height" label="No stone height"
              filter="coalesce(trim(try(stone_height_m)), '') = ''
                  AND coalesce(trim(try(excluded_reason)), '') = ''
                  AND coalesce(trim(try(structure)), '') IN ('', 'dry_stone', '空積み石垣', '石垣')
                  AND coalesce(try(relation_aggregate('ishigaki_sections', 'min', length(coalesce(stone_height_m, '')))), 0) = 0
                  AND coalesce(try(relation_aggregate('ishigaki_courses', 'count', wall_id)), 0) = 0"/>
        <rule key="stone_depth" symbol="stone_depth" message="survey_map.stone_depth" label="No stone depth"
              filter="coalesce(trim(try(stone_depth_m)), '') = ''
                  AND coalesce(trim(try(excluded_reason)), '') = ''
                  AND coalesce(trim(try(structure)), '') IN ('', 'dry_stone', '空積み石垣', '石垣')
                  AND coalesce(try(relation_aggregate('ishigaki_sections', 'min', length(coalesce(stone_depth_m, '')))), 0) = 0
                  AND coalesce(try(relation_aggregate('ishigaki_courses', 'count', wall_id)), 0) = 0"/>
        <rule key="excluded" symbol="excluded" message="map.status.excluded" label="Excluded"
              filter="coalesce(trim(try(excluded_reason)), '') != ''"/>
        <rule key="complete" symbol="complete" message="survey_map.complete" label="All there" filter="ELSE"/>
      </rule>
      <rule key="assumed" message="survey_map.assumed" label="Assumed until surveyed">
        <rule key="masonry" symbol="masonry" message="survey_map.masonry" label="Masonry unknown"
              filter="coalesce(trim(try(masonry)), '') = ''
                  AND coalesce(trim(try(excluded_reason)), '') = ''
                  AND coalesce(trim(try(structure)), '') IN ('', 'dry_stone', '空積み石垣', '石垣')
                  AND coalesce(try(relation_aggregate('ishigaki_sections', 'min', length(coalesce(masonry, '')))), 0) = 0"/>
        <rule key="ground_type" symbol="ground_type" message="survey_map.ground_type" label="Ground type unknown"
              filter="coalesce(trim(try(ground_type)), '') = ''
                  AND coalesce(trim(try(excluded_reason)), '') = ''
                  AND coalesce(try(relation_aggregate('ishigaki_sections', 'min', length(coalesce(ground_type, '')))), 0) = 0"/>
        <rule key="foot" symbol="foot" message="survey_map.foot" label="Foot not inspected"
              filter="coalesce(trim(try(foundation_distress)), '') = ''
                  AND coalesce(trim(try(excluded_reason)), '') = ''
                  AND coalesce(try(relation_aggregate('ishigaki_sections', 'min', length(coalesce(foundation_distress, '')))), 0) = 0"/>
      </rule>
    </rules>
    <symbols>
      <symbol type="line" name="height">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="136,34,85"/><prop k="line_width" v="1.2"/><prop k="capstyle" v="flat"/>
        </layer>
        <layer class="MarkerLine" pass="2">
          <prop k="placements" v="CentralPoint"/><prop k="rotate" v="0"/>
          <symbol type="marker" name="mark">
            <layer class="SimpleMarker">
              <prop k="name" v="arrow"/><prop k="size" v="2.8"/><prop k="offset" v="-1.3,-1.3"/>
              <prop k="color" v="255,221,68"/><prop k="outline_color" v="30,30,30"/><prop k="outline_width" v="0.2"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="batter">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="136,34,85"/><prop k="line_width" v="1.2"/><prop k="capstyle" v="flat"/>
        </layer>
        <layer class="MarkerLine" pass="2">
          <prop k="placements" v="CentralPoint"/><prop k="rotate" v="0"/>
          <symbol type="marker" name="mark">
            <layer class="SimpleMarker">
              <prop k="name" v="diamond"/><prop k="size" v="2.6"/><prop k="offset" v="1.3,-1.3"/>
              <prop k="color" v="102,204,238"/><prop k="outline_color" v="30,30,30"/><prop k="outline_width" v="0.2"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="stone_height">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="136,34,85"/><prop k="line_width" v="1.2"/><prop k="capstyle" v="flat"/>
        </layer>
        <layer class="MarkerLine" pass="2">
          <prop k="placements" v="CentralPoint"/><prop k="rotate" v="0"/>
          <symbol type="marker" name="mark">
            <layer class="SimpleMarker">
              <prop k="name" v="square"/><prop k="size" v="2.0"/><prop k="offset" v="-1.3,1.3"/>
              <prop k="color" v="255,170,187"/><prop k="outline_color" v="30,30,30"/><prop k="outline_width" v="0.2"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="stone_depth">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="136,34,85"/><prop k="line_width" v="1.2"/><prop k="capstyle" v="flat"/>
        </layer>
        <layer class="MarkerLine" pass="2">
          <prop k="placements" v="CentralPoint"/><prop k="rotate" v="0"/>
          <symbol type="marker" name="mark">
            <layer class="SimpleMarker">
              <prop k="name" v="pentagon"/><prop k="size" v="2.6"/><prop k="offset" v="1.3,1.3"/>
              <prop k="color" v="40,40,40"/><prop k="outline_color" v="255,255,255"/><prop k="outline_width" v="0.2"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="excluded">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="150,150,150"/><prop k="line_width" v="0.5"/><prop k="capstyle" v="flat"/>
          <prop k="line_style" v="dot"/>
        </layer>
      </symbol>
      <symbol type="line" name="complete">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="68,170,153"/><prop k="line_width" v="0.6"/><prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol type="line" name="masonry">
        <layer class="MarkerLine" pass="2">
          <prop k="placements" v="CentralPoint"/><prop k="rotate" v="0"/>
          <symbol type="marker" name="mark">
            <layer class="SimpleMarker">
              <prop k="name" v="square"/><prop k="size" v="1.4"/><prop k="offset" v="0,-1.9"/>
              <prop k="color" v="255,255,255"/><prop k="outline_color" v="30,30,30"/><prop k="outline_width" v="0.2"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="ground_type">
        <layer class="MarkerLine" pass="2">
          <prop k="placements" v="CentralPoint"/><prop k="rotate" v="0"/>
          <symbol type="marker" name="mark">
            <layer class="SimpleMarker">
              <prop k="name" v="diamond"/><prop k="size" v="1.9"/><prop k="offset" v="0,0"/>
              <prop k="color" v="255,255,255"/><prop k="outline_color" v="30,30,30"/><prop k="outline_width" v="0.2"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="foot">
        <layer class="MarkerLine" pass="2">
          <prop k="placements" v="CentralPoint"/><prop k="rotate" v="0"/>
          <symbol type="marker" name="mark">
            <layer class="SimpleMarker">
              <prop k="name" v="star"/><prop k="size" v="2.2"/><prop k="offset" v="0,2.1"/>
              <prop k="color" v="255,255,255"/><prop k="outline_color" v="30,30,30"/><prop k="outline_width" v="0.2"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="wall_id" fontSize="7" fontWeight="50" textColor="60,60,60,255">
        <text-buffer bufferDraw="1" bufferSize="0.5" bufferColor="255,255,255,200"/>
      </text-style>
      <placement placement="2" placementFlags="6" dist="3"/>
      <rendering drawLabels="1" scaleVisibility="1" scaleMin="0" scaleMax="1500" obstacle="0"/>
    </settings>
  </labeling>
  <layerGeometryType>1</layerGeometryType>
</qgis>
