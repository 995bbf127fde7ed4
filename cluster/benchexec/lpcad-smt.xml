<?xml version="1.0"?>
<!-- The time limits are those of SMT-COMP's single query track. Put your own scripts in the tasks. -->
<benchmark tool=".lpcad_smt" timelimit="1200 s" walltimelimit="1200 s" memlimit="4 GB" cpuCores="1">
  <rundefinition name="single-query"/>
  <tasks name="examples">
    <include>tasks/*.smt2</include>
  </tasks>
</benchmark>
