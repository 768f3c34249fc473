<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="1" failures="0">
  <testsuite name="scenario-1" tests="1" failures="0">
    <testcase classname="scenario-1" name="upward.delivered from 0s to 6s"/>
  </testsuite>
</testsuites>
