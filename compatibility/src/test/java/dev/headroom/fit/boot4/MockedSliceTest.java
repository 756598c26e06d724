package dev.headroom.fit.boot4;

import dev.headroom.fit.UsersSliceTests;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@WebMvcTest
class MockedSliceTest extends UsersSliceTests.WithAMock {}
