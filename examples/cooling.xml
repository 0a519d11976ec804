<?xml version="1.0"?>
<!-- A made-up cooling loop, which needs two of its three pumps. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="overheats">
      <or>
        <gate name="no_flow"/>
        <and><basic-event name="grid"/><basic-event name="diesel"/></and>
      </or>
    </define-gate>
    <define-gate name="no_flow">
      <atleast min="2">
        <basic-event name="pump_a"/>
        <basic-event name="pump_b"/>
        <basic-event name="pump_c"/>
      </atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="wear"><float value="2e-6"/></define-parameter>
    <define-basic-event name="grid"><float value="0.05"/></define-basic-event>
    <define-basic-event name="diesel"><float value="0.04"/></define-basic-event>
    <define-basic-event name="pump_a"><float value="0.03"/></define-basic-event>
    <define-basic-event name="pump_b"><float value="0.02"/></define-basic-event>
    <define-basic-event name="pump_c">
      <exponential><parameter name="wear"/><system-mission-time/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
