package dev.headroom.fit.boot4;

import dev.headroom.fit.UsersOwnTests;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;

@SpringBootTest
@AutoConfigureMockMvc
class WholeContextTest extends UsersOwnTests {}
