package dev.headroom.fit.boot4;

import dev.headroom.autoconfigure.HeadroomAutoConfiguration;
import dev.headroom.fit.UsersSliceTests;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@WebMvcTest
@ImportAutoConfiguration(HeadroomAutoConfiguration.class)
class DrilledSliceTest extends UsersSliceTests.WithADrill {}
