package dev.headroom.fit.boot3;

import dev.headroom.autoconfigure.HeadroomAutoConfiguration;
import dev.headroom.fit.UsersSliceTests;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

@WebMvcTest
@ImportAutoConfiguration(HeadroomAutoConfiguration.class)
class DrilledSliceTest extends UsersSliceTests.WithADrill {}
